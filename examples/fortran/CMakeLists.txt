cmake_minimum_required(VERSION 3.16)
project(swelling LANGUAGES Fortran)

find_package(fugax 0.1 REQUIRED)

add_executable(swelling swelling.f90)
target_link_libraries(swelling PRIVATE fugax::fortran)
