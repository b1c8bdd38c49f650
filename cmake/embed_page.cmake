# Writes ${PROJECT_BINARY_DIR}/page_assets.cpp: the report's page, with Leaflet, as the strings of report/assets.hpp.
find_file(LEAFLET_SCRIPT NAMES leaflet.min.js leaflet.js PATHS ${LEAFLET_DIR} NO_DEFAULT_PATH REQUIRED)
set(page ${PROJECT_SOURCE_DIR}/src/report/page)
file(GLOB scripts CONFIGURE_DEPENDS ${page}/*.js)

function(concatenate variable)
  set(whole "")
  foreach(path ${ARGN})
    file(READ ${path} part)
    string(REGEX REPLACE "/[/*]# sourceMappingURL=[^\n]*" "" part "${part}")
    string(APPEND whole "${part}\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(${variable} "${whole}" PARENT_SCOPE)
endfunction()

concatenate(markup ${page}/page.html)
concatenate(style ${LEAFLET_DIR}/leaflet.css ${page}/page.css)
concatenate(script ${LEAFLET_SCRIPT} ${scripts})
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/page_assets.cpp @ONLY CONTENT [[
#include "report/assets.hpp"
namespace rondo::report::assets {
const std::string_view markup = R"asset(@markup@)asset";
const std::string_view style = R"asset(@style@)asset";
const std::string_view script = R"asset(@script@)asset";
}
]])
set_source_files_properties(${PROJECT_BINARY_DIR}/page_assets.cpp PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
