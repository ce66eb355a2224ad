"""What a diagram says, what a drawing is, and the zones that a drawing shows."""
