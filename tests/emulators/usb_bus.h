/* One USB device behind umockdev, so that programs started afterwards reach it through the real libusb. */
#ifndef MILL_TESTS_EMULATORS_USB_BUS_H
#define MILL_TESTS_EMULATORS_USB_BUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { USB_WAIT = -1, USB_STALL = -2, USB_UNPLUG = -3 };

struct usb_request {
    uint8_t type, request;
    uint16_t value, index, length;
} __attribute__((packed));

/* The functions run on umockdev's thread. Each gives the bytes moved, or one of the codes above. */
struct usb_device {
    uint16_t vendor, product;
    uint8_t class, subclass;
    uint8_t endpoint_in, endpoint_out;
    int (*control)(struct usb_request request, unsigned char *data);
    int (*read)(unsigned char *data, size_t size, bool is_cancelled);
    int (*write)(const unsigned char *data, size_t size);
};

void usb_plug_in(const struct usb_device *device);
void usb_forbid_access(void);
size_t usb_most_reads_queued(void);

#endif
