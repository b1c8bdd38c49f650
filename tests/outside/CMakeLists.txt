# A program of someone else's, which knows only the installed library.
cmake_minimum_required(VERSION 3.22)
project(outside LANGUAGES CXX)
find_package(rondo 0.1 REQUIRED)
add_executable(outside outside.cpp)
target_link_libraries(outside PRIVATE rondo::rondo)
