# Builds the pages in. page_assets.cpp has the report's, with Leaflet, as the strings of report/assets.hpp.
# server_assets.cpp has the files that the server hands out, among them the report's frame, style and views.
find_file(LEAFLET_SCRIPT NAMES leaflet.min.js leaflet.js PATHS ${LEAFLET_DIR} NO_DEFAULT_PATH REQUIRED)
set(page ${PROJECT_SOURCE_DIR}/src/report/page)
file(GLOB scripts CONFIGURE_DEPENDS ${page}/*.js)

function(concatenate variable)
  set(whole "")
  foreach(path ${ARGN})
    file(READ ${path} part)
    string(REGEX REPLACE "/[/*]# sourceMappingURL=[^\n]*" "" part "${part}")
    string(REPLACE "<!-- frame.html -->\n" "${frame}" part "${part}")
    string(APPEND whole "${part}")
    if(NOT part MATCHES "\n$")
      string(APPEND whole "\n")
    endif()
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(${variable} "${whole}" PARENT_SCOPE)
endfunction()

concatenate(frame ${page}/frame.html)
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

function(add_asset path bytes)
  set(assets "${assets}{\"/${path}\", R\"asset(${bytes})asset\"sv},\n" PARENT_SCOPE)
endfunction()

add_asset(report.css "${style}")
add_asset(report.js "${script}")
file(GLOB files CONFIGURE_DEPENDS src/server/page/*.html src/server/page/*.css src/server/page/*.js src/server/page/*.svg
     src/server/phone/*.html src/server/phone/*.css src/server/phone/*.js
     src/server/openapi.json examples/*.csv examples/*.json)
foreach(file ${files})
  cmake_path(GET file FILENAME name)
  concatenate(bytes ${file})
  add_asset(${name} "${bytes}")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/server_assets.cpp @ONLY CONTENT [[
#include "server/routes/assets.hpp"
using namespace std::string_view_literals;
namespace rondo::server {
constexpr Asset all_assets[] = {@assets@};
std::span<const Asset> assets() { return all_assets; }
}
]])
set_source_files_properties(${PROJECT_BINARY_DIR}/page_assets.cpp ${PROJECT_BINARY_DIR}/server_assets.cpp PROPERTIES
                            COMPILE_OPTIONS -Wno-overlength-strings SKIP_UNITY_BUILD_INCLUSION ON)
