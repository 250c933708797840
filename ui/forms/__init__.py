"""Forms whose widgets follow from the study's annotated fields."""
