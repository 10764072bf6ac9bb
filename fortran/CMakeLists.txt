# The library as a part of a model's CMake build, by FetchContent or add_subdirectory.
# To install it, use the meson build, which also writes a CMake package.
cmake_minimum_required(VERSION 3.18)
project(pyeos LANGUAGES Fortran)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS src/sources.txt)
file(STRINGS src/sources.txt pyeos_sources)
list(TRANSFORM pyeos_sources PREPEND src/)
add_library(pyeos STATIC ${pyeos_sources})
add_library(pyeos::pyeos ALIAS pyeos)

set(pyeos_modules "${CMAKE_CURRENT_BINARY_DIR}/modules")
file(MAKE_DIRECTORY "${pyeos_modules}")
set_target_properties(pyeos PROPERTIES
  Fortran_FORMAT FREE
  Fortran_MODULE_DIRECTORY "${pyeos_modules}"
  POSITION_INDEPENDENT_CODE ON
  # Inlined into the model's files, pyeos's arithmetic would be compiled with the model's flags.
  INTERPROCEDURAL_OPTIMIZATION OFF)
target_include_directories(pyeos PUBLIC "$<BUILD_INTERFACE:${pyeos_modules}>")

include(CheckFortranSourceCompiles)
file(READ c/probe.f90 pyeos_probe)
check_fortran_source_compiles("${pyeos_probe}\nend" PYEOS_HAS_C_INTERFACE SRC_EXT f90)
if(PYEOS_HAS_C_INTERFACE)
  target_sources(pyeos PRIVATE c/pyeos_c.f90)
  target_include_directories(pyeos INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/c>")
endif()

# These flags come after the model's own, and so overrule its -ffast-math or -Ofast.
if(CMAKE_Fortran_COMPILER_ID MATCHES "^Intel")
  target_compile_options(pyeos PRIVATE "$<$<NOT:$<CONFIG:Debug>>:-O2>" -fp-model=source -no-fma)
elseif(CMAKE_Fortran_COMPILER_ID STREQUAL "NVHPC")
  target_compile_options(pyeos PRIVATE "$<$<NOT:$<CONFIG:Debug>>:-O2>" -Kieee -Mnofma)
elseif(CMAKE_Fortran_COMPILER_ID MATCHES "^(GNU|LLVMFlang)$")
  target_compile_options(pyeos PRIVATE
    "$<$<NOT:$<CONFIG:Debug>>:-O3>" -fno-fast-math -ffp-contract=off)
else()
  message(WARNING "pyeos knows no flags for ${CMAKE_Fortran_COMPILER_ID}. "
    "Call eos_selfcheck to see whether this build has the bits of others.")
endif()
