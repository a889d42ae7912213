version: "1.2.0"
description: Exact sines, oscillators and voices with integers alone.
license: MIT
