// OpenCV's GaussianBlur for the benchmark, in a module so that the program itself never needs OpenCV.
#include <opencv2/imgproc.hpp>

extern "C" void glblur_opencv_blur(void* source, void* target, int width, int height, bool are_floats,
                                   double sigma) {
    const int type = are_floats ? CV_32FC4 : CV_8UC4;
    cv::Mat result(height, width, type, target);
    cv::GaussianBlur(cv::Mat(height, width, type, source), result, {}, sigma, sigma, cv::BORDER_REPLICATE);
}
