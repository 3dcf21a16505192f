# Run with -P. Writes OUTPUT: a C++ file whose function FUNCTION, declared in HEADER, returns each of FILES by name.
set(text "#include \"${HEADER}\"\n\nstd::string_view ${FUNCTION}(std::string_view name) {\n")
foreach(file IN LISTS FILES)
    cmake_path(GET file FILENAME name)
    file(READ ${file} contents)
    string(APPEND text "    if (name == \"${name}\") return R\"embedded(${contents})embedded\";\n")
endforeach()
file(WRITE ${OUTPUT} "${text}    return {};\n}\n")
