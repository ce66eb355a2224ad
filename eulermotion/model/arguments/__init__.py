"""What the sentences of an argument say."""
