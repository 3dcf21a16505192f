# Run with -P. Writes embedded.cpp, which returns each of FILES by name; see base/embedded.hpp.
set(text "#include \"base/embedded.hpp\"\n\nstd::string_view glblur::embedded_file(std::string_view name) {\n")
foreach(file IN LISTS FILES)
    cmake_path(GET file FILENAME name)
    file(READ ${file} contents)
    string(APPEND text "    if (name == \"${name}\") return R\"embedded(${contents})embedded\";\n")
endforeach()
file(WRITE embedded.cpp "${text}    return {};\n}\n")
