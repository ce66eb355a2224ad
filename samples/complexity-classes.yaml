# The classes as most complexity theorists believe them to lie. The containments are theorems;
# that they are strict is, for the most part, unproved.
title: Complexity classes
steps:
  - label: P and NP
    caption: What can be solved quickly can be checked quickly
    constraints:
      - NTPP(P, NP)

  - label: coNP
    caption: P is closed under complement, so it lies in coNP too
    constraints:
      - NTPP(P, NP)
      - NTPP(P, coNP)
      - PO(NP, coNP)

  - label: NP-complete
    caption: The hardest problems in NP lie at its edge
    constraints:
      - NTPP(P, NP)
      - NTPP(P, coNP)
      - PO(NP, coNP)
      - TPP(NP-complete, NP)
      - DC(NP-complete, coNP)

  - label: PSPACE
    caption: Polynomial space is enough for all of them
    constraints:
      - NTPP(P, NP)
      - NTPP(P, coNP)
      - PO(NP, coNP)
      - TPP(NP-complete, NP)
      - DC(NP-complete, coNP)
      - TPP(coNP-complete, coNP)
      - DC(coNP-complete, NP)
      - NTPP(NP, PSPACE)
      - NTPP(coNP, PSPACE)

  - label: If P = NP
    caption: The three classes would be one
    constraints:
      - EQ(P, NP)
      - EQ(P, coNP)
      - NTPP(P, PSPACE)
