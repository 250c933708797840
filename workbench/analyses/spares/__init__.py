"""The spares of an array or a station."""
