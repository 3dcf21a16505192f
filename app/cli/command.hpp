// The arguments of one subcommand. CLI11 does the parsing; it is kept to command.cpp, being slow to compile.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/failure.hpp"
#include "kernel/names.hpp"
#include "plan/plan.hpp"

namespace glblur::cli {

using Arguments = std::vector<std::string>;
using Text = const std::string&;

// --help or --version has been answered.
struct Answered {};

class Command {
public:
    using Setter = std::function<void(const std::string&)>;

    Command(const std::string& name, const std::string& description, const std::string& footer = "");
    ~Command();

    // The heading in --help for the options that follow.
    void section(const std::string& heading);

    // Given twice, an option takes the later value, and says so. A `repeated` one takes each.
    void option(const std::string& names, const std::string& value_name, const std::string& help,
                const Setter& set);
    void repeated(const std::string& names, const std::string& value_name, const std::string& help,
                  const Setter& set);
    void flag(const std::string& names, const std::string& help, const std::function<void()>& set);
    void positionals(const std::string& name, const std::string& help, std::vector<std::string>& values);

    template <class Enum>
    void choice(const std::string& names, const std::string& help, Enum& value);

    // Lets an option stand without one of its `values`, and then mean `implied`.
    void allow_bare(const std::string& name, const std::string& implied,
                    const std::vector<std::string>& values);

    // Throws UsageError or Answered.
    void parse(Arguments arguments);
    [[nodiscard]] bool was_given(const std::string& name) const;
    [[nodiscard]] bool has_any_in(const std::string& heading) const;

private:
    struct Parser;
    void add_option(const std::string& names, const std::string& value_name, const std::string& help,
                    const Setter& set, bool takes_each);

    std::unique_ptr<Parser> parser_;
};

// Each throws UsageError, to which Command adds the option's name.
std::optional<double> decimal_number(const std::string& text);
float parse_number(const std::string& text);
int parse_integer(const std::string& text, int lowest, int highest);
std::vector<float> parse_numbers(const std::string& text, std::size_t least, std::size_t most);
core::Size parse_size(const std::string& text);
Rect parse_rect(const std::string& text);
std::vector<std::string> split(const std::string& text, char separator);

template <class Enum>
Enum parse_name(const std::string& text) {
    const std::optional<Enum> value = from_name<Enum>(text);
    if (!value) fail_usage("'", text, "' is not known; use one of ", list_names<Enum>());
    return *value;
}

template <class Enum>
void Command::choice(const std::string& names, const std::string& help, Enum& value) {
    option(names, "NAME", cat(help, ": ", list_names<Enum>()),
           [&value](const std::string& text) { value = parse_name<Enum>(text); });
}

// One line on standard error.
void tell(const std::string& message);

// About the call itself. These wait until it has worked, so that a refusal stays one line.
inline std::vector<std::string> remarks;
inline void remark(std::string message) {
    remarks.push_back(std::move(message));
}

}  // namespace glblur::cli
