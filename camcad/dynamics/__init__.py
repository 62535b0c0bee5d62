"""Forces, springs, stress and vibration. Everything inside this package is in SI units."""
