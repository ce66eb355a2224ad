"""SVG and .oco drawings come in, and go out as the diagrams that they show."""
