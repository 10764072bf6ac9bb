cmake_minimum_required(VERSION 3.18)
project(host LANGUAGES Fortran)

find_package(pyeos REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(NETCDF REQUIRED IMPORTED_TARGET netcdf-fortran)
pkg_get_variable(NETCDF_MODULES netcdf-fortran fmoddir)

add_executable(host host.f90)
target_compile_options(host PRIVATE -I${NETCDF_MODULES})
target_link_libraries(host PRIVATE pyeos::pyeos PkgConfig::NETCDF)
