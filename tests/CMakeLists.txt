include(${PROJECT_SOURCE_DIR}/third_party/testing.cmake)
include(GoogleTest)

add_executable(glblur_tests)
glblur_add_folders(glblur_tests support kernel plan gl picture)
glblur_own_code(glblur_tests)
target_include_directories(glblur_tests PRIVATE .)
target_link_libraries(glblur_tests PRIVATE glblur_interface GTest::gtest_main)
gtest_discover_tests(glblur_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)

if(GLBLUR_SANITIZE)
    target_sources(glblur_program PRIVATE support/sanitizer_setup.cpp)
endif()

# These drive the built program as a user would. Each file is one test here.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
foreach(script ${scripts})
    add_test(NAME ${script} COMMAND ${GLBLUR_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider ${script}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    cmake_path(GET script PARENT_PATH folder)
    set_tests_properties(${script} PROPERTIES LABELS ${folder} COST 100 TIMEOUT 900
                         ENVIRONMENT "GLBLUR_BUILD=${PROJECT_BINARY_DIR};GLBLUR_SANITIZED=$<BOOL:${GLBLUR_SANITIZE}>")
endforeach()

add_executable(tune_recipes tools/tune_recipes.cpp)
glblur_own_code(tune_recipes)
target_include_directories(tune_recipes PRIVATE ${PROJECT_SOURCE_DIR}/app)
target_link_libraries(tune_recipes PRIVATE glblur Threads::Threads)
set_target_properties(tune_recipes PROPERTIES EXCLUDE_FROM_ALL ON)
