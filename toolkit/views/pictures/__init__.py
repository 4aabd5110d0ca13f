"""SVG pictures. Trees and railroad diagrams are laid out here, and graphs by Graphviz."""
