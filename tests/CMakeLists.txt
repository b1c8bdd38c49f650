find_package(GTest REQUIRED)
# `make test` puts HiGHS there.
if(EXISTS ${PROJECT_SOURCE_DIR}/.venv/bin/python)
  set(Python3_EXECUTABLE ${PROJECT_SOURCE_DIR}/.venv/bin/python)
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(rondo_test_support STATIC ${support})
target_include_directories(rondo_test_support PUBLIC .)
target_link_libraries(rondo_test_support PUBLIC rondo_io rondo_planner)
target_compile_options(rondo_test_support PRIVATE -O1)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(rondo_tests ${sources})
target_link_libraries(rondo_tests PRIVATE rondo_generate rondo_test_support GTest::gmock_main)
target_compile_definitions(rondo_tests PRIVATE RONDO_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
# The tests spend their time in the library, and compile three times faster like this.
target_compile_options(rondo_tests PRIVATE -O0)

include(GoogleTest)
gtest_discover_tests(rondo_tests DISCOVERY_TIMEOUT 60)
file(GLOB programs CONFIGURE_DEPENDS test_*.py)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${name} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT RONDO=$<TARGET_FILE:rondo>)
endforeach()
