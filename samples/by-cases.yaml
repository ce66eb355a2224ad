# A proof by cases. Pip's spider has two feet, so each case is taken in turn.
title: Pip is a mammal
constants: true  # Pip is the same animal in every diagram
steps:
  - label: Premises
    caption: Pip is a cat or a dog. Cats and dogs are mammals, and nothing is both
    op: and
    args:
      - zones: [Cats, Dogs]
        spiders: {Pip: [Cats, Dogs]}
      - zones: [Mammals, Mammals & Cats, Mammals & Dogs]

  - {rule: split spider, panel: 1, spider: Pip}
  - {rule: distribution}
  - {rule: combine, panel: 1, with: 2}
  - {rule: combine, panel: 2, with: 3}
  - {rule: erase contour, panel: 1, contour: [Cats, Dogs]}
  - {rule: erase contour, panel: 2, contour: [Cats, Dogs]}
  - {rule: idempotency}
