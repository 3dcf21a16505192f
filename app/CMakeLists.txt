function(glblur_sources variable)
    list(TRANSFORM ARGN APPEND /*.cpp)
    file(GLOB files CONFIGURE_DEPENDS ${ARGN})
    set(${variable} ${files} PARENT_SCOPE)
endfunction()

function(glblur_embed target header function)
    file(GLOB files CONFIGURE_DEPENDS ${ARGN})
    string(MAKE_C_IDENTIFIER ${function} name)
    set(output ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
    add_custom_command(OUTPUT ${output} DEPENDS ${files} embed.cmake
                       COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DHEADER=${header} -DFUNCTION=${function}
                               "-DFILES=${files}" -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
                       VERBATIM)
    target_sources(${target} PRIVATE ${output})
endfunction()

glblur_sources(library_sources core gl effects export)
add_library(glblur STATIC ${library_sources})
add_library(glblur::glblur ALIAS glblur)
glblur_own_code(glblur)
set_target_properties(glblur PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                      C_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(glblur PRIVATE . PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_definitions(glblur PRIVATE ${glblur_glad_renames})
glblur_add_glad(glblur gl --merge --api gl:core=3.3,gles2=3.0 --extensions GL_KHR_debug c --mx)
glblur_embed(glblur core/shader_files.hpp glblur::core::shader_file ../shaders/*.glsl ../shaders/*.frag ../shaders/*.vert)
glblur_embed(glblur export/templates.hpp glblur::exporter::template_file export/templates/*)

if(NOT GLBLUR_BUILD_PROGRAM)
    return()
endif()

# All of the program but main(), for the tests to link too. It sees the library's own headers.
glblur_sources(program_sources image viewer cli cli/bench)
list(FILTER program_sources EXCLUDE REGEX "cli/main.cpp|opencv_module.cpp")
add_library(glblur_program_parts STATIC ${program_sources})
glblur_own_code(glblur_program_parts)
glblur_add_glad(glblur_program_parts egl --api egl=1.5 --extensions
                EGL_EXT_platform_base,EGL_EXT_platform_device,EGL_EXT_device_enumeration,EGL_EXT_device_base,EGL_MESA_platform_surfaceless
                c --loader)
glblur_embed(glblur_program_parts viewer/shader_files.hpp glblur::viewer::shader_file ../shaders/viewer/*)
target_include_directories(glblur_program_parts PUBLIC .)
target_include_directories(glblur_program_parts SYSTEM PUBLIC ${PROJECT_BINARY_DIR}/glad-gl/include)
target_compile_definitions(glblur_program_parts PUBLIC ${glblur_glad_renames} GLFW_INCLUDE_NONE EGL_NO_X11
                           GLBLUR_VERSION="${PROJECT_VERSION}")
target_link_libraries(glblur_program_parts
                      PUBLIC glblur nlohmann_json::nlohmann_json glblur_codecs
                      PRIVATE CLI11::CLI11 glblur_glm glblur_stb glblur_imgui Threads::Threads ${CMAKE_DL_LIBS})

add_executable(glblur_program cli/main.cpp)
glblur_own_code(glblur_program)
set_target_properties(glblur_program PROPERTIES OUTPUT_NAME glblur)
target_link_libraries(glblur_program PRIVATE glblur_program_parts)

if(UNIX AND GLBLUR_OPENCV_INCLUDE AND GLBLUR_OPENCV_CORE AND GLBLUR_OPENCV_IMGPROC)
    add_library(glblur_opencv MODULE cli/bench/opencv_module.cpp)
    glblur_own_code(glblur_opencv)
    set_target_properties(glblur_opencv PROPERTIES PREFIX "" SUFFIX .so LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    target_include_directories(glblur_opencv SYSTEM PRIVATE ${GLBLUR_OPENCV_INCLUDE})
    target_link_libraries(glblur_opencv PRIVATE ${GLBLUR_OPENCV_IMGPROC} ${GLBLUR_OPENCV_CORE})
    add_dependencies(glblur_program glblur_opencv)
endif()
