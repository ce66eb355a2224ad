# Inclusive counts: each is of all the numbers in those sets, whatever else they are in.
title: Multiples of 2, 3 and 5
style:
  names: {"2": Multiples of 2, "3": Multiples of 3, "5": Multiples of 5}
steps:
  - label: Up to 30
    inclusive: true
    counts: {2: 15, 3: 10, 5: 6, 2&3: 5, 2&5: 3, 3&5: 2, 2&3&5: 1}
  - label: Up to 50
    inclusive: true
    counts: {2: 25, 3: 16, 5: 10, 2&3: 8, 2&5: 5, 3&5: 3, 2&3&5: 1}
  - label: Up to 75
    inclusive: true
    counts: {2: 37, 3: 25, 5: 15, 2&3: 12, 2&5: 7, 3&5: 5, 2&3&5: 2}
  - label: Up to 100
    inclusive: true
    counts: {2: 50, 3: 33, 5: 20, 2&3: 16, 2&5: 10, 3&5: 6, 2&3&5: 3}
