# Unchanged FFTW programs, each built for FFTW and for lfft.
set(clients client.c)
if(LFFT_BUILD_FORTRAN)
  enable_language(Fortran)
  list(APPEND clients legacy.f90 modern.f90)
endif()

foreach(source IN LISTS clients)
  cmake_path(GET source STEM name)
  foreach(target ${name}_for_fftw ${name}_for_lfft)
    add_executable(${target} ${source})
    set_target_properties(${target} PROPERTIES Fortran_MODULE_DIRECTORY ${target}_modules)
  endforeach()
  target_link_libraries(${name}_for_fftw PRIVATE PkgConfig::REAL_FFTW)
  target_compile_options(${name}_for_fftw PRIVATE $<$<COMPILE_LANGUAGE:Fortran>:-I${fftw_includes}>)
  target_link_libraries(${name}_for_lfft PRIVATE lfft::fftw)
  target_compile_options(${name}_for_lfft PRIVATE $<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-std=f2003>)
  add_test(NAME fftw_client_${name}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/compare.sh $<TARGET_FILE:lfft::fftw>
                   $<TARGET_FILE:${name}_for_fftw> $<TARGET_FILE:${name}_for_lfft>)
endforeach()

# Wisdom files, as FFTW's own program judges them.
find_program(FFTW_WISDOM fftw-wisdom REQUIRED)
foreach(way alone without_threads for_fftw)
  add_executable(rewrite_${way} rewrite.c)
  target_link_options(rewrite_${way} PRIVATE LINKER:--no-as-needed)
endforeach()
target_link_libraries(rewrite_alone PRIVATE lfft::fftw)
target_link_libraries(rewrite_without_threads PRIVATE lfft::fftw PkgConfig::REAL_FFTW)
target_link_libraries(rewrite_for_fftw PRIVATE ${LIBRARY_fftw3_threads} PkgConfig::REAL_FFTW)
add_test(NAME fftw_client_wisdom
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/wisdom.sh $<TARGET_FILE:lfft::fftw> ${FFTW_WISDOM}
                 $<TARGET_FILE_DIR:rewrite_alone>)

# Debian's own interpreter, which sees python3-mpi4py-fft, comes before any on the PATH.
find_program(LFFT_TEST_PYTHON python3 HINTS /usr/bin)
if(TARGET lfft_mpi AND LFFT_TEST_PYTHON)
  find_package(MPI REQUIRED COMPONENTS C)
  add_test(NAME fftw_client_mpi4py_fft
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/all_served.sh 2
                   ${MPIEXEC_EXECUTABLE} -n 2 --allow-run-as-root --oversubscribe --bind-to none
                   --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo
                   -x LD_PRELOAD=$<TARGET_FILE:lfft::fftw> -x LFFT_FFTW_LOG=1
                   ${LFFT_TEST_PYTHON} -B -m mpi4py ${CMAKE_CURRENT_SOURCE_DIR}/pencils.py)
  set_tests_properties(fftw_client_mpi4py_fft PROPERTIES SKIP_REGULAR_EXPRESSION
                       "No module named '?(mpi4py|scipy)")
endif()
