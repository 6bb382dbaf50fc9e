"""A family as a drawing: rows (generations), blocks, their order, their places, the lines, and then the SVG."""
