"""The criterion on the peak side lobe, against lives drawn unit by unit."""

import math

import numpy as np
import pytest

from workbench.arrays.aperture.layout import Taylor
from workbench.arrays.aperture.peak_limit import Geometry
