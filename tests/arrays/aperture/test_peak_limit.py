"""The criterion on the peak side lobe, against lives drawn unit by unit."""
