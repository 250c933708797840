"""The life figures, formulas and notices that several analyses share."""
