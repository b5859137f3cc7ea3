cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES C)

find_package(lfft 1.0 REQUIRED)
add_executable(shared ../consumer.c)
target_link_libraries(shared PRIVATE lfft::lfft)
add_executable(static ../consumer.c)
target_link_libraries(static PRIVATE lfft::lfft_static)
