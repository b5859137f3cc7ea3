# liblfft_fftw_mpi, preloaded into programs that were built for FFTW-MPI.
find_package(MPI REQUIRED COMPONENTS C)
find_library(FFTW_MPI_32 fftw3f_mpi REQUIRED)
set(FFTW_MPI_64 ${LFFT_FFTW_MPI})
set(mpirun ${MPIEXEC_EXECUTABLE} --allow-run-as-root --oversubscribe --bind-to none
           --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1)

function(add_mpi_program name source bits)
  add_executable(${name} ${source})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name} PRIVATE LFFT_BITS=${bits} FFTW_MPI_PATH="${FFTW_MPI_${bits}}")
  target_link_libraries(${name} PRIVATE ${FFTW_MPI_${bits}} PkgConfig::REAL_FFTW MPI::MPI_C
                                        lfft_test_support ${CMAKE_DL_LIBS} m)
  add_dependencies(${name} lfft_fftw lfft_fftw_mpi)
endfunction()

add_mpi_program(mpi_client client.c 64)
add_test(NAME fftw_mpi_client
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/client.sh $<TARGET_FILE:lfft::fftw>
                 $<TARGET_FILE:lfft_fftw_mpi> $<TARGET_FILE:mpi_client> ${mpirun})

foreach(bits 32 64)
  add_mpi_program(mpi_differential_${bits} differential.c ${bits})
  foreach(ranks 1 2 3)
    add_test(NAME fftw_mpi_differential_${bits}_on_${ranks}
             COMMAND ${mpirun} -n ${ranks} -x LD_PRELOAD=$<TARGET_FILE:lfft_fftw_mpi>
                     $<TARGET_FILE:mpi_differential_${bits}>)
    set_tests_properties(fftw_mpi_differential_${bits}_on_${ranks} PROPERTIES PROCESSORS ${ranks})
  endforeach()
endforeach()
