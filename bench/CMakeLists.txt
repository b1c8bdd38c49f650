find_package(benchmark REQUIRED)

add_executable(rondo_micro micro.cpp)
target_link_libraries(rondo_micro PRIVATE rondo_io rondo_search benchmark::benchmark)

add_executable(rondo_ablate ablate.cpp)
target_link_libraries(rondo_ablate PRIVATE rondo_io rondo_planner)

add_executable(rondo_brute_force brute_force.cpp)
target_link_libraries(rondo_brute_force PRIVATE rondo_test_support)

add_executable(rondo_formulations formulations.cpp)
target_link_libraries(rondo_formulations PRIVATE rondo_compact rondo_io)
