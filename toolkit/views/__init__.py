"""Shows results. A view asks the layers below for its data, and holds no algorithm but layout."""
