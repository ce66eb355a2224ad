# The first step is drawn by hand, and the second follows its layout.
title: Animals
steps:
  - label: Mammals and fliers
    drawing:
      Mammals: {ellipse: [-8, 0, 14, 10]}
      Fly: {circle: [10, 0, 10]}
    positions:
      Whale: [-12, 4]
      Horse: [-14, -3]
      Bat: [3, 0]
      Eagle: [13, -4]
      Duck: [13, 4]
      Trout: [0, 13]

  - label: And birds
    sets:
      Mammals: [Whale, Horse, Bat]
      Fly: [Bat, Eagle, Duck]
      Birds: [Eagle, Duck, Ostrich]
    elements: [Trout]
