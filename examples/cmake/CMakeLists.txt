# cmake -S examples/cmake -B build-cmake -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build-cmake
cmake_minimum_required(VERSION 3.16)
project(depletion LANGUAGES CXX)

find_package(fugax 0.1 REQUIRED)

add_executable(depletion depletion.cpp)
target_compile_features(depletion PRIVATE cxx_std_17)
target_link_libraries(depletion PRIVATE fugax::fugax)
