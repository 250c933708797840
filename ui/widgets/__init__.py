"""The controls, colours and icons that all panels share."""
