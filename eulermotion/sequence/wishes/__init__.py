"""What a user wants where: sets on their sides and in their order, and a few elements named."""
