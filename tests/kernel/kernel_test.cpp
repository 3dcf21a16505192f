// Kernels and filter design, against values from the textbooks.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "plan/analysis/analysis.hpp"
#include "plan/analysis/response.hpp"
#include "plan/methods/methods.hpp"
#include "plan/planner.hpp"
#include "support/picture.hpp"

namespace glblur::test {
namespace {

constexpr std::array all_shapes{KernelShape::sampled, KernelShape::integrated, KernelShape::discrete,
                                KernelShape::binomial};

std::vector<double> convolve(const std::vector<double>& a, const std::vector<double>& b) {
    std::vector<double> result(a.size() + b.size() - 1);
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t j = 0; j < b.size(); ++j) result[i + j] += a[i] * b[j];
    }
    return result;
}

TEST(Kernel, BinomialAtSigma1IsRow4AndItsMatrixIsOver256) {
    const Kernel kernel = *make_kernel({.sigma = 1, .kernel = KernelShape::binomial});
    const std::array<double, 5> row{1, 4, 6, 4, 1};
    ASSERT_EQ(kernel.weights.size(), 5U);
    for (std::size_t y = 0; y < 5; ++y) {
        EXPECT_DOUBLE_EQ(kernel.weights[y], row[y] / 16);
        for (std::size_t x = 0; x < 5; ++x)
            EXPECT_DOUBLE_EQ(kernel.matrix()[5 * y + x], row[x] * row[y] / 256);
    }
}

TEST(Kernel, RenormalizeDividesBy121InACorner) {
    const Picture result = exact_blur(
        impulse(9, 9, 0, 0), {.sigma = 1, .edge = Edge::renormalize, .kernel = KernelShape::binomial});
    EXPECT_NEAR(result.at(0, 0)[0], 36.0 / 121, 1e-12);
}

TEST(Kernel, BinomialRow12AtRadius4PairsIntoTheClassicTaps) {
    const auto taps =
        make_kernel({.sigma = std::numbers::sqrt3_v<float>, .kernel = KernelShape::binomial, .radius = 4})
            ->paired_taps();
    const std::array<Tap, 3> expected{
        {{0, 0.2270270270}, {1.3846153846, 0.3162162162}, {3.2307692308, 0.0702702703}}};
    ASSERT_EQ(taps.size(), 5U);
    for (int n = 0; n < 3; ++n) {
        EXPECT_NEAR(taps[2 + n].offset, expected[n].offset, 1e-10);
        EXPECT_NEAR(taps[2 - n].offset, -expected[n].offset, 1e-10);
        EXPECT_NEAR(taps[2 + n].weight, expected[n].weight, 1e-10);
    }
}

TEST(Kernel, WeightsSumTo1AndAStepNeverOvershoots) {
    for (const KernelShape shape : all_shapes) {
        for (const Window window : {Window::none, Window::hann, Window::hamming, Window::blackman}) {
            for (const float sigma : {0.0f, 0.01f, 0.4f, 3.0f, 1000.0f}) {
                const Options options{.sigma = sigma, .kernel = shape, .window = window};
                const std::vector<double> step = make_kernel(options)->step_response();
                EXPECT_NEAR(step.back(), 1.0, 1e-12) << describe(options);
                EXPECT_TRUE(step.front() >= 0.0 && std::ranges::is_sorted(step)) << describe(options);
            }
        }
    }
}

TEST(Kernel, AgreesWithTheReferenceWhichUsesOtherFormulas) {
    for (const KernelShape shape : all_shapes) {
        for (const Window window : {Window::none, Window::hamming, Window::blackman}) {
            const Options options{.sigma = 2.5f, .kernel = shape, .radius = 9, .window = window};
            const Picture response = exact_blur(impulse(19, 1, 9, 0), options);
            const Kernel kernel = *make_kernel(options);
            for (int x = 0; x < 19; ++x)
                EXPECT_NEAR(kernel.weights[x], response.at(x, 0)[0], 1e-12) << describe(options);
        }
    }
}

TEST(Kernel, EachShapeHasItsKnownVariance) {
    const auto sigma_of = [](KernelShape shape, float sigma) {
        return make_kernel({.sigma = sigma, .kernel = shape, .truncate = 9})->sigma();
    };
    EXPECT_NEAR(sigma_of(KernelShape::sampled, 2), 2.0, 1e-9);
    EXPECT_NEAR(sigma_of(KernelShape::integrated, 2), std::sqrt(4.0 + 1.0 / 12), 1e-9);
    EXPECT_NEAR(sigma_of(KernelShape::discrete, 1000), 1000.0, 1e-6);
    EXPECT_NEAR(sigma_of(KernelShape::binomial, 1.2f), std::sqrt(6.0 / 4), 1e-9);
}

TEST(Kernel, SupportComesFromRadiusTruncateOrTolerance) {
    EXPECT_EQ(make_kernel({.sigma = 3, .radius = 40})->radius(), 40);
    EXPECT_EQ(make_kernel({.sigma = 10, .truncate = 3})->radius(), 30);
    EXPECT_NEAR(make_kernel({.sigma = 100, .truncate = 3})->mass_cut_off, 0.0027, 1e-4);
    EXPECT_NEAR(make_kernel({.sigma = 100})->radius(), 381, 2);
    EXPECT_GT(make_kernel({.sigma = 100, .peak = 10000})->radius(), 500);
}

TEST(Kernel, TwoDiscreteBlursEqualOneWithTheVariancesAdded) {
    const auto discrete = [](float sigma, int radius) {
        return make_kernel({.sigma = sigma, .kernel = KernelShape::discrete, .radius = radius})->weights;
    };
    const std::vector<double> twice = convolve(discrete(0.75f, 20), discrete(1.0f, 20));
    const std::vector<double> once = discrete(1.25f, 40);
    for (std::size_t n = 0; n < once.size(); ++n) EXPECT_NEAR(twice[n], once[n], 1e-14);
}

TEST(Boxes, OneOf5HasSigmaRoot2AndThreeHaveRoot6) {
    const std::vector<double> box = core::box_weights(2.0);
    EXPECT_EQ(box, std::vector<double>(5, 0.2));
    EXPECT_NEAR(Kernel{box}.sigma(), std::numbers::sqrt2, 1e-12);
    EXPECT_NEAR(Kernel{convolve(box, convolve(box, box))}.sigma(), std::sqrt(6.0), 1e-12);
    for (int boxes = 1; boxes <= 6; ++boxes) {
        EXPECT_NEAR(analyze({.sigma = 3.3f, .method = Method::box, .boxes = boxes}, 99, 99)->sigma_x, 3.3,
                    1e-6);
    }
}

TEST(Boxes, FourApproachTheCubicBSpline) {
    constexpr double width = 51;
    const auto sigma = static_cast<float>(std::sqrt(4 * (width * width - 1) / 12));
    const core::Plan plan =
        *core::make_plan({{.sigma = sigma, .method = Method::box, .boxes = 4}, {401, 401}});
    const std::vector<double> response = core::line_response(plan, 0, 200);
    for (int x = 0; x < 401; ++x) {
        const double t = std::abs(x - 200) / width;
        const double spline = t < 1 ? 2.0 / 3 - t * t + t * t * t / 2 : std::pow(std::max(2 - t, 0.0), 3) / 6;
        EXPECT_NEAR(response[x] * width, spline, 2e-4);
    }
}

TEST(FilterDesign, ResponseAndCutoffsAreTheGaussians) {
    const Kernel kernel = *make_kernel({.sigma = 5, .truncate = 8});
    const double sigma_f = frequency_sigma(5);
    EXPECT_DOUBLE_EQ(sigma_f, 1 / (10 * std::numbers::pi));
    EXPECT_NEAR(kernel.frequency_response(sigma_f), 0.607, 5e-4);
    EXPECT_NEAR(cutoff_frequency(5, 2) / sigma_f, 1.1774, 5e-5);
    EXPECT_NEAR(cutoff_frequency(5, std::numbers::sqrt2) / sigma_f, 0.8326, 5e-5);
    EXPECT_NEAR(kernel.frequency_response(cutoff_frequency(5, 2)), 0.5, 1e-9);
    EXPECT_NEAR(cutoff_frequency(5, 2, 48000), 48000 * 1.17741 * sigma_f, 0.01);
    EXPECT_NEAR(sigma_from_cutoff(cutoff_frequency(5, 10, 60), 10, 60), 5, 1e-12);
    EXPECT_NEAR(kernel.full_width_at_half_maximum(), 2.3548 * 5, 0.01);
    EXPECT_EQ(six_sigma_taps(3), 17);
}

TEST(FilterDesign, OtherToolsRadiiGiveTheirSigmas) {
    EXPECT_DOUBLE_EQ(sigma_from_radius(RadiusConvention::css_blur, 10), 10);
    EXPECT_DOUBLE_EQ(sigma_from_radius(RadiusConvention::box_shadow, 10), 5);
    EXPECT_DOUBLE_EQ(sigma_from_radius(RadiusConvention::skia, 10), 6.2735);
    EXPECT_DOUBLE_EQ(sigma_from_radius(RadiusConvention::opencv, 11), 2);
}

TEST(FilterDesign, CausalGaussianLagsByItsDelayAndHoldsAConstant) {
    CausalGaussian filter(4);
    EXPECT_EQ(filter.delay(), 12);
    EXPECT_NEAR(filter.push(7), 7, 1e-12);
    double output = 0;
    for (int time = 0; time <= 100; ++time) output = filter.push(time);
    EXPECT_NEAR(output, 100 - filter.delay(), 1e-9);
}

}  // namespace
}  // namespace glblur::test
