# The library alone, for FetchContent (with SOURCE_SUBDIR core), add_subdirectory and firmware.
cmake_minimum_required(VERSION 3.18)

file(STRINGS include/isine.h version_line REGEX "define ISINE_VERSION")
string(REGEX MATCH "[0-9.]+" version "${version_line}")
project(isine VERSION ${version} LANGUAGES C)

# The files for other CPUs compile to nothing.
file(GLOB sources CONFIGURE_DEPENDS *.c x86/*.c arm/*.c)
add_library(isine ${sources})
add_library(isine::isine ALIAS isine)
target_include_directories(isine PUBLIC include)
set_target_properties(isine PROPERTIES
    C_STANDARD 11
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR})

option(ISINE_PORTABLE "Leave out the vector kernels" OFF)
if(ISINE_PORTABLE)
    target_compile_definitions(isine PRIVATE ISINE_PORTABLE)
endif()
