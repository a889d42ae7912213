version: "1.1.0"
description: Exact sines, oscillators and voices with integers alone.
license: MIT
