# A kernel may not touch vector registers, so only the portable loops are built.
file(GLOB sources ${CMAKE_CURRENT_LIST_DIR}/../*.c)

zephyr_include_directories(../include)
zephyr_library_named(isine)
zephyr_library_sources(${sources})
zephyr_library_compile_definitions(ISINE_PORTABLE)
zephyr_library_compile_definitions_ifdef(CONFIG_ISINE_LEAN ISINE_LEAN)
