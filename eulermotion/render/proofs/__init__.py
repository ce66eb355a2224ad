"""What only the pictures of proofs have: painted zones, and what a step erased."""
