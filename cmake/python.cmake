# The Python package. In a plain build it is laid out under python/ in the build folder, for the tests.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NB_SUPPRESS_WARNINGS src/python/module.cpp)
# Its own sources are not ours to warn about.
target_compile_options(nanobind-static PRIVATE -w)
set_target_properties(nanobind-static PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(_native PRIVATE rondo_cli)

if(SKBUILD)
  install(TARGETS _native LIBRARY DESTINATION rondo)
else()
  set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python/rondo)
  file(GLOB python_sources CONFIGURE_DEPENDS src/python/rondo/*.py)
  foreach(source ${python_sources})
    cmake_path(GET source FILENAME name)
    configure_file(${source} python/rondo/${name} COPYONLY)
  endforeach()
endif()
