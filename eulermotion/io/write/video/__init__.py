"""The animation as MP4, WebM, WebP and GIF."""
