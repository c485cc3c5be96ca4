# An ordinary project, with one racy test. docs/ci.md runs it under sfgrind.
# SPDX-License-Identifier: GPL-2.0-or-later
cmake_minimum_required(VERSION 3.13)
project(total C)
include(CTest)
find_package(OpenMP REQUIRED)

foreach(name clean_total racy_total)
   add_executable(${name} total.c)
   target_link_libraries(${name} OpenMP::OpenMP_C)
   add_test(NAME ${name} COMMAND ${name})
endforeach()
target_compile_definitions(racy_total PRIVATE RACY)
