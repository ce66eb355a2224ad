# Celarent: no reptile has fur, and all snakes are reptiles, so no snake has fur.
title: No snake has fur
steps:
  - label: Premises
    caption: No reptile has fur, and all snakes are reptiles
    op: and
    args:
      - zones: [Reptiles, Furry]
      - zones: [Reptiles, Reptiles & Snakes]

  - rule: introduce contour
    caption: A new contour that splits every zone says nothing
    panel: 1
    contour: Snakes

  - label: Combine
    caption: The second premise says that there are no snakes outside the reptiles
    zones: [Reptiles, Furry, Snakes, Reptiles & Snakes, Furry & Snakes]
    shaded: [Snakes, Furry & Snakes]

  - rule: remove shaded zone
    caption: A shaded zone is empty, so it need not be drawn
    region: [Snakes, Furry & Snakes]

  - rule: erase contour
    caption: No snake has fur
    contour: Reptiles
