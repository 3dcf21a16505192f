// What the program needs of the operating system. Text and paths are UTF-8 everywhere: on Windows,
// glblur.manifest sees to that.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>

namespace glblur::platform {

// Call first. Makes the standard streams binary, and an interrupt remove the unfinished file.
void set_up_process();

// The file that an interrupt removes, or null. It must stay valid until the next call.
void set_unfinished_file(const char* path);

// These two open for reading and writing, or give null and set errno. The first fails if the file exists.
std::FILE* create_file(const std::string& path);
std::FILE* create_nameless_file();

// As fseek and ftell, past 2 GB too.
int seek(std::FILE* file, std::int64_t offset, int whence);
std::int64_t position(std::FILE* file);

bool may_write(const std::string& path);
bool is_device(const std::string& path);  // or a pipe: it cannot be replaced by renaming
bool sync_to_disk(std::FILE* file);

// Whether standard error is a terminal that takes escape codes.
bool has_terminal();

std::filesystem::path home_folder();
std::filesystem::path settings_folder();

// One word of a command, for the usual shell here.
std::string shell_quoted(const std::string& word);

// Taking a large picture's memory in small pages costs as much as decoding a JPEG into it.
void prefer_large_pages(void* memory, std::size_t bytes);
bool has_memory_cap();

// False only where it is plain, without starting GL, that any GL would be a software renderer.
bool may_have_gpu();

// The calling thread's own time, where the system keeps that finely enough, and else the clock's.
double thread_microseconds();

// From a module that stands beside the program; null if there is none.
void* find_in_module(const char* file_name, const char* symbol);

}  // namespace glblur::platform
