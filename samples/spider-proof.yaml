# A proof by cases. A spider is someone who is in one of the zones that it has a foot in, and a
# shaded zone holds nobody but its spiders.
title: Kim is a musician
constants: true  # Kim is the same person in every diagram
steps:
  - label: Premise
    caption: Kim sings or plays the piano, but not both, and Lee is the only one who does both
    zones:
      - Musicians
      - Musicians & Singers
      - Musicians & Pianists
      - Musicians & Singers & Pianists
    shaded: [Musicians & Singers & Pianists]
    spiders:
      Kim: [Musicians & Singers, Musicians & Pianists]
      Lee: [Musicians & Singers & Pianists]

  - rule: erase shading
    zone: Musicians & Singers & Pianists

  - rule: erase spider
    spider: Lee

  - rule: split spider
    caption: Either Kim sings, or Kim plays the piano
    spider: Kim
    zone: Musicians & Singers

  - {rule: erase contour, panel: 1, contour: Pianists}
  - {rule: erase contour, panel: 2, contour: Singers}
  - {rule: erase contour, panel: 1, contour: Singers}
  - {rule: erase contour, panel: 2, contour: Pianists}

  - rule: idempotency
    caption: Both cases say the same
