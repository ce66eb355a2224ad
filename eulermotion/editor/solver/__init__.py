"""How one panel gives way: a soft-constrained least-norm QP, solved step by step."""
