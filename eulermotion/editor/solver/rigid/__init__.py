"""What keeps its form while a panel gives way: contours that are boxes, and lists."""
