cmake_minimum_required(VERSION 3.25)
project(rondo VERSION 0.2.0 LANGUAGES CXX)

option(RONDO_TESTS "Build the tests and the micro-benchmark" OFF)
option(RONDO_WERROR "Treat warnings as errors" OFF)
option(RONDO_ASSERTIONS "Keep the search's assertions in a release build" OFF)
option(RONDO_PYTHON "Build the Python module" OFF)
option(RONDO_GECODE "Build --method cp, if Gecode is there" ON)
option(RONDO_FUZZ "Let libFuzzer see into the readers; needs Clang" OFF)
set(RONDO_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Without errno, a square root is one instruction.
add_compile_options(-Wall -Wextra -Wpedantic -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # It finds overlaps that are not there in its own library's string concatenation.
  add_compile_options(-Wno-restrict)
endif()
if(RONDO_WERROR)
  add_compile_options(-Werror)
endif()
if(RONDO_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=${RONDO_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${RONDO_SANITIZE})
endif()

# The layers also go into the shared library and the Python module, which show only the public interface.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

include(cmake/dependencies.cmake)

# Compiles each folder of a target as one unit, which parses its headers once. Private names must then differ within a
# folder.
function(rondo_merge_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

# Each folder of src/ is a library, and links only to the folders below it. scripts/layers.py holds the includes to that.
function(rondo_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${name}/*.cpp)
  add_library(rondo_${name} STATIC ${sources})
  target_include_directories(rondo_${name} PUBLIC src)
  target_link_libraries(rondo_${name} PUBLIC ${ARGN})
  rondo_merge_by_folder(rondo_${name})
endfunction()

rondo_layer(text fmt::fmt)
rondo_layer(model fmt::fmt)
rondo_layer(routing rondo_model)
rondo_layer(reach rondo_routing)
rondo_layer(calendar rondo_reach)
rondo_layer(check rondo_calendar rondo_text)
rondo_layer(lp rondo_model)
target_link_libraries(rondo_lp PRIVATE PkgConfig::cbc lemon::headers)
rondo_layer(table rondo_model rondo_text EXPAT::EXPAT pugixml::pugixml PkgConfig::xlsxwriter PkgConfig::zip)
rondo_layer(io rondo_reach rondo_table nlohmann_json::nlohmann_json CURL::libcurl Iconv::Iconv PkgConfig::uchardet
            Threads::Threads)
target_compile_definitions(rondo_io PUBLIC RONDO_VERSION="${PROJECT_VERSION}")
rondo_layer(report rondo_check rondo_table nlohmann_json::nlohmann_json)
rondo_layer(generate rondo_model nlohmann_json::nlohmann_json)
rondo_layer(search rondo_lp rondo_calendar cereal::cereal hwy::hwy nanoflann::nanoflann Threads::Threads)
rondo_layer(bounds rondo_lp rondo_reach Threads::Threads)
rondo_layer(exact rondo_bounds)
rondo_layer(compact rondo_lp rondo_reach Threads::Threads)
rondo_layer(tempering rondo_search)
rondo_layer(decompose rondo_search)
rondo_layer(planner rondo_check rondo_compact rondo_decompose rondo_exact rondo_search rondo_tempering)
rondo_layer(rounds rondo_planner)
rondo_layer(api rondo_generate rondo_io rondo_rounds rondo_report)
target_include_directories(rondo_api PUBLIC include)
rondo_layer(server rondo_api)
target_link_libraries(rondo_server PRIVATE Boost::headers PkgConfig::brotli SQLite::SQLite3 ZLIB::ZLIB)
rondo_layer(cli rondo_server CLI11::CLI11)

# These spend little time, and compile much faster like this.
foreach(layer text reach check table io report compact planner rounds)
  target_compile_options(rondo_${layer} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
foreach(layer generate api cli)
  target_compile_options(rondo_${layer} PRIVATE $<$<CONFIG:Release>:-Og>)
endforeach()

# The server only passes requests on.
target_compile_options(rondo_server PRIVATE $<$<CONFIG:Release>:-O0>)

if(RONDO_ASSERTIONS)
  target_compile_options(rondo_search PRIVATE -UNDEBUG)
endif()

if(RONDO_FUZZ)
  foreach(layer text model routing reach calendar table io check)
    target_compile_options(rondo_${layer} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
endif()

include(cmake/gecode.cmake)
include(cmake/embed_page.cmake)
target_sources(rondo_report PRIVATE ${PROJECT_BINARY_DIR}/page_assets.cpp)
target_sources(rondo_server PRIVATE ${PROJECT_BINARY_DIR}/server_assets.cpp)
# Highway includes these files several times over.
set_source_files_properties(src/search/simd/boxes.cpp src/search/simd/insertion_filter.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(rondo src/main.cpp)
target_link_libraries(rondo PRIVATE rondo_cli)

if(RONDO_PYTHON)
  include(cmake/python.cmake)
endif()
if(NOT SKBUILD)
  include(cmake/install.cmake)
endif()

if(RONDO_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
