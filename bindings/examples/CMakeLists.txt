cmake_minimum_required(VERSION 3.16)
project(SheafStabExamples C CXX)

find_package(SheafStab 0.2 REQUIRED)

add_executable(decide decide.c)
target_link_libraries(decide PRIVATE SheafStab::sheafstab)

add_executable(filtration filtration.cpp)
target_compile_features(filtration PRIVATE cxx_std_17)
target_link_libraries(filtration PRIVATE SheafStab::sheafstab_static)
