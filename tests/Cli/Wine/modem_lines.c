// Preloaded into Wine. A pseudo-terminal has no modem lines, and Windows' serial API does not open a port without them.
#define _GNU_SOURCE
#include <errno.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

int ioctl(int descriptor, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    int result = (int)syscall(SYS_ioctl, descriptor, request, argument);
    if (result >= 0 || errno != ENOTTY || request < TIOCMGET || request > TIOCMSET)
        return result;
    if (request == TIOCMGET)
        *(int *)argument = 0;
    return 0;
}
