# Unrelated diagrams, one a step, that call for ever freer curves. Lay them out with --stability 0.
steps:
  - label: Circles
    zones: [A, B, C, D, E, A&B, A&C, B&C, A&B&C, C&D, A&F]
  - label: Four ellipses
    zones: [A, B, C, D, A&B, A&C, A&D, B&C, B&D, C&D, A&B&C, A&B&D, A&C&D, B&C&D, A&B&C&D]
  - label: Five ellipses
    zones: [A, B, C, D, E, A&B, A&C, A&D, A&E, B&C, B&D, B&E, C&D, C&E, D&E, A&B&C, A&B&D, A&B&E,
      A&C&D, A&C&E, A&D&E, B&C&D, B&C&E, B&D&E, C&D&E, A&B&C&D, A&B&C&E, A&B&D&E, A&C&D&E,
      B&C&D&E, A&B&C&D&E]
  - label: Curves that run together
    zones: [A&B, A&C, A&B&C, D, A&C&D]
