# The shared library, what `cmake --install` lays out, and the Debian package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

add_library(rondo_shared SHARED $<TARGET_OBJECTS:rondo_api>)
add_library(rondo::rondo ALIAS rondo_shared)
set_target_properties(rondo_shared PROPERTIES OUTPUT_NAME rondo EXPORT_NAME rondo VERSION ${PROJECT_VERSION} SOVERSION 1
                                              LINKER_LANGUAGE CXX LINK_DEPENDS ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_link_libraries(rondo_shared PRIVATE rondo_generate rondo_io rondo_rounds rondo_report)
target_link_options(rondo_shared PRIVATE -Wl,--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_compile_features(rondo_shared INTERFACE cxx_std_20)
target_include_directories(rondo_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

add_custom_command(OUTPUT manual/rondo.1 manual/rondo DEPENDS rondo
                   COMMAND ${CMAKE_COMMAND} -E make_directory manual
                   COMMAND rondo describe man > manual/rondo.1
                   COMMAND rondo describe bash > manual/rondo)
add_custom_target(rondo_manual ALL DEPENDS manual/rondo.1 manual/rondo)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/rondo)
write_basic_package_version_file(rondoConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS rondo)
install(TARGETS rondo_shared EXPORT rondo)
install(EXPORT rondo NAMESPACE rondo:: FILE rondoConfig.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/rondoConfigVersion.cmake DESTINATION ${package_folder})
install(DIRECTORY include/rondo TYPE INCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/manual/rondo.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/manual/rondo DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md LICENSE NOTICES.md TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Rondo project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Planner for recurring visits")
set(CPACK_PACKAGE_DESCRIPTION "Rondo plans which days each customer is visited, by whom, in what order and when.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)
include(CPack)
