# A project that knows only of FFTW.
cmake_minimum_required(VERSION 3.16)
project(as_fftw C)

find_package(FFTW3 3.3 REQUIRED)
find_package(FFTW3f REQUIRED)
add_executable(client ../../fftw/clients/client.c)
target_link_libraries(client PRIVATE FFTW3::fftw3_omp FFTW3::fftw3 FFTW3::fftw3f_threads
                                     FFTW3::fftw3f)
