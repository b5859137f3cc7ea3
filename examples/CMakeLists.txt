# Each example fails unless it finds the signal that it made.
foreach(name channelizer detections doppler ofdm range_doppler streaming_spectrum time_delay)
  add_executable(example_${name} ${name}.c)
  target_link_libraries(example_${name} PRIVATE lfft::lfft m)
  add_test(NAME example_${name} COMMAND example_${name})
endforeach()
