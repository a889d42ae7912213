name: isine
build:
  cmake: zephyr
  kconfig: Kconfig
