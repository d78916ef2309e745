"""Read networks in JSON. `document` decodes the text, and each other module knows one schema."""
