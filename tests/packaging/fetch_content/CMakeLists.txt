cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES C)
include(CTest) # the parent's BUILD_TESTING must not switch on lfft's tests

include(FetchContent)
FetchContent_Declare(lfft GIT_REPOSITORY ${URL} GIT_TAG ${COMMIT}
                          BINARY_DIR ${FETCHCONTENT_BASE_DIR}/lfft-src/build # for ccache: see ../run
                          PATCH_COMMAND ${CMAKE_COMMAND} -E make_directory build)
FetchContent_MakeAvailable(lfft)

add_executable(fetched ../consumer.c)
target_link_libraries(fetched PRIVATE lfft::lfft)

foreach(part tests bench examples src/cli bindings/fortran bindings/python)
  if(EXISTS ${lfft_BINARY_DIR}/${part})
    message(SEND_ERROR "FetchContent brought in ${part}")
  endif()
endforeach()
foreach(setting BUILD_SHARED_LIBS CMAKE_CXX_COMPILER CMAKE_Fortran_COMPILER)
  if(${setting})
    message(SEND_ERROR "FetchContent set the parent's ${setting}")
  endif()
endforeach()
