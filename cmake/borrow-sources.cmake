# For CMAKE_PROJECT_INCLUDE: takes the generator's output from the build folder LFFT_LENDER.
set_property(GLOBAL PROPERTY RULE_LAUNCH_CUSTOM
             "\"${CMAKE_CURRENT_LIST_DIR}/../scripts/borrow\" \"${LFFT_LENDER}\"")
