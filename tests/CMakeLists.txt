find_package(GTest REQUIRED)
find_package(Python REQUIRED COMPONENTS Interpreter)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(rondo_test_support STATIC ${support})
rondo_merge_by_folder(rondo_test_support)
target_include_directories(rondo_test_support PUBLIC .)
target_link_libraries(rondo_test_support PUBLIC rondo_io rondo_rounds rondo_report)
target_compile_definitions(rondo_test_support PUBLIC RONDO_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_options(rondo_test_support PRIVATE -O1)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
list(FILTER sources EXCLUDE REGEX "/(threads|chains)_test.cpp$")
add_executable(rondo_tests ${sources})
rondo_merge_by_folder(rondo_tests)
target_link_libraries(rondo_tests PRIVATE rondo_api rondo_generate rondo_test_support GTest::gmock_main)
# The tests spend their time in the library, and compile three times faster like this.
target_compile_options(rondo_tests PRIVATE -O0)

add_executable(rondo_thread_tests threads/threads_test.cpp)
target_link_libraries(rondo_thread_tests PRIVATE rondo_generate rondo_test_support GTest::gtest_main)
target_compile_options(rondo_thread_tests PRIVATE -O0)

# It is apart so that a long run under the sanitizers needs little else built.
add_executable(rondo_chain_tests rounds/chains_test.cpp)
target_link_libraries(rondo_chain_tests PRIVATE rondo_api rondo_test_support GTest::gmock_main)
target_compile_options(rondo_chain_tests PRIVATE -O0)

# Only so that it is linted. test_installed.py builds it as its author would.
add_executable(rondo_outside EXCLUDE_FROM_ALL outside/outside.cpp)
target_link_libraries(rondo_outside PRIVATE rondo::rondo)

# It links only with RONDO_FUZZ, but is always linted.
add_executable(rondo_fuzz EXCLUDE_FROM_ALL fuzz/fuzz.cpp)
target_link_libraries(rondo_fuzz PRIVATE rondo_test_support)
target_link_options(rondo_fuzz PRIVATE -fsanitize=fuzzer)

include(GoogleTest)
gtest_discover_tests(rondo_tests DISCOVERY_TIMEOUT 60)
gtest_discover_tests(rondo_thread_tests DISCOVERY_TIMEOUT 60)
gtest_discover_tests(rondo_chain_tests DISCOVERY_TIMEOUT 60)
file(GLOB_RECURSE programs CONFIGURE_DEPENDS test_*.py)
# Python and an outside program cannot load what is built with sanitizers.
if(RONDO_SANITIZE OR NOT RONDO_PYTHON)
  list(FILTER programs EXCLUDE REGEX "/tests/(python|docs)/[^/]*$|/test_installed.py$")
endif()
set(osrm ${PROJECT_SOURCE_DIR}/.venv/osrm)
set(python_path  ${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/support)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  get_filename_component(folder ${program} DIRECTORY)
  add_test(NAME ${name} COMMAND Python::Interpreter -B -m unittest ${name} WORKING_DIRECTORY ${folder})
  # These are the longest tests, so they start first and no core idles at the end.
  set_tests_properties(${name} PROPERTIES COST 10 ENVIRONMENT
                       "RONDO=$<TARGET_FILE:rondo>;RONDO_OSRM=${osrm};RONDO_SANITIZE=${RONDO_SANITIZE};PYTHONPATH=${python_path}")
endforeach()
