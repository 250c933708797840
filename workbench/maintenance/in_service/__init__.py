"""A system under its maintenance plan, over its assigned life. Survivors keep their age."""
