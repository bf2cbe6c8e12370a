#include "tests/emulators/usb_bus.h"

#include <errno.h>
#include <linux/capability.h>
#include <linux/usbdevice_fs.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <umockdev.h>
#include <unistd.h>

#include "base/clock.h"
#include "tests/support/run.h"

#define NODE "/dev/bus/usb/001/002"
enum { URBS_MAX = 64 };

struct urb {
    UMockdevIoctlData *head, *buffer;
    bool is_done;
};

static struct {
    const struct usb_device *device;
    UMockdevTestbed *testbed;
    UMockdevIoctlBase *handler;
    struct urb urbs[URBS_MAX];
    size_t count, most;
    bool is_unplugged;
} bus;

static struct usbdevfs_urb *fields_of(const struct urb *urb)
{
    return (struct usbdevfs_urb *)(void *)urb->head->data;
}

static void finish(struct urb *urb, int moved, int status)
{
    bus.is_unplugged |= moved == USB_UNPLUG;
    fields_of(urb)->actual_length = moved > 0 ? moved : 0;
    fields_of(urb)->status = moved == USB_STALL ? -EPIPE : status;
    if (moved == USB_UNPLUG)
        fields_of(urb)->status = -ESHUTDOWN;
    urb->is_done = true;
}

static int submit(UMockdevIoctlData *argument)
{
    if (bus.is_unplugged || bus.count == URBS_MAX)
        return ENODEV;
    struct urb *urb = &bus.urbs[bus.count++];
    bus.most = bus.count > bus.most ? bus.count : bus.most;
    *urb = (struct urb){ umockdev_ioctl_data_resolve(argument, 0, sizeof(struct usbdevfs_urb), NULL), NULL,
                         false };
    size_t size = (size_t)fields_of(urb)->buffer_length;
    urb->buffer = umockdev_ioctl_data_resolve(urb->head, offsetof(struct usbdevfs_urb, buffer), size, NULL);
    if (fields_of(urb)->type == USBDEVFS_URB_TYPE_CONTROL) {
        struct usb_request request;
        memcpy(&request, urb->buffer->data, sizeof request);
        finish(urb, bus.device->control(request, urb->buffer->data + sizeof request), 0);
    } else if (fields_of(urb)->endpoint == bus.device->endpoint_out) {
        finish(urb, bus.device->write(urb->buffer->data, size), 0);
    } else if (fields_of(urb)->endpoint != bus.device->endpoint_in) {
        finish(urb, USB_STALL, 0);
    }
    return 0;
}

/* Only the oldest read can be filled. */
static struct urb *oldest_read(void)
{
    for (size_t i = 0; i < bus.count; i++) {
        if (!bus.urbs[i].is_done)
            return &bus.urbs[i];
    }
    return NULL;
}

static int discard(gulong address)
{
    for (size_t i = 0; i < bus.count; i++) {
        struct urb *urb = &bus.urbs[i];
        if (urb->head->client_addr != address || urb->is_done)
            continue;
        int moved = urb == oldest_read()
                        ? bus.device->read(urb->buffer->data, (size_t)urb->buffer->data_len, true)
                        : 0;
        finish(urb, moved > 0 ? moved : 0, -ENOENT);
        return 0;
    }
    return EINVAL;
}

static void reap(UMockdevIoctlClient *client)
{
    struct urb *read = oldest_read();
    if (read) {
        int moved = bus.is_unplugged
                        ? USB_UNPLUG
                        : bus.device->read(read->buffer->data, (size_t)read->buffer->data_len, false);
        if (moved != USB_WAIT)
            finish(read, moved, 0);
    }
    for (size_t i = 0; i < bus.count; i++) {
        struct urb urb = bus.urbs[i];
        if (!urb.is_done)
            continue;
        memmove(&bus.urbs[i], &bus.urbs[i + 1], (--bus.count - i) * sizeof urb);
        UMockdevIoctlData *slot =
            umockdev_ioctl_data_resolve(umockdev_ioctl_client_get_arg(client), 0, sizeof(void *), NULL);
        umockdev_ioctl_data_set_ptr(slot, 0, urb.head);
        umockdev_ioctl_client_complete(client, 0, 0);
        umockdev_ioctl_data_unref(slot);
        umockdev_ioctl_data_unref(urb.buffer);
        umockdev_ioctl_data_unref(urb.head);
        return;
    }
    /* The node is always ready, so libusb would spin. */
    mill_sleep_s(0.001);
    umockdev_ioctl_client_complete(client, -1, bus.is_unplugged ? ENODEV : EAGAIN);
}

static void report_capabilities(UMockdevIoctlData *argument)
{
    uint32_t all = USBDEVFS_CAP_ZERO_PACKET | USBDEVFS_CAP_BULK_CONTINUATION |
                   USBDEVFS_CAP_NO_PACKET_SIZE_LIM | USBDEVFS_CAP_BULK_SCATTER_GATHER |
                   USBDEVFS_CAP_REAP_AFTER_DISCONNECT;
    UMockdevIoctlData *value = umockdev_ioctl_data_resolve(argument, 0, sizeof all, NULL);
    memcpy(value->data, &all, sizeof all);
    umockdev_ioctl_data_unref(value);
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client)
{
    (void)handler;
    UMockdevIoctlData *argument = umockdev_ioctl_client_get_arg(client);
    gulong request = umockdev_ioctl_client_get_request(client);
    gulong address = 0;
    memcpy(&address, argument->data, sizeof address);
    int error = 0;
    if (request == USBDEVFS_REAPURBNDELAY) {
        reap(client);
        return TRUE;
    }
    if (request == USBDEVFS_SUBMITURB)
        error = submit(argument);
    else if (request == USBDEVFS_DISCARDURB)
        error = discard(address);
    else if (request == USBDEVFS_GET_CAPABILITIES)
        report_capabilities(argument);
    else if (request == USBDEVFS_GETDRIVER)
        error = ENODATA;
    umockdev_ioctl_client_complete(client, error ? -1 : 0, error);
    return TRUE;
}

void usb_plug_in(const struct usb_device *device)
{
    const char *descriptors =
        text_of("1201000200000040%02X%02X%02X%02X000100000001"
                "090220000101008032"
                "0904000002%02X%02X0100"
                "0705%02X02400000"
                "0705%02X02400000",
                device->vendor & 0xFF, device->vendor >> 8, device->product & 0xFF, device->product >> 8,
                device->class, device->subclass, device->endpoint_in, device->endpoint_out);
    const char *description = text_of(
        "P: /devices/usb1/1-1\nN: bus/usb/001/002\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nE: DEVNAME=" NODE
        "\n"
        "A: busnum=1\\n\nA: devnum=2\\n\nA: bConfigurationValue=1\\n\nA: speed=12\\n\nH: descriptors=%s\n",
        descriptors);
    /* The testbed then goes when the test's folder does. */
    char folder[PATH_MAX];
    setenv("TMPDIR", getcwd(folder, sizeof folder), 1);
    bus.device = device;
    bus.testbed = umockdev_testbed_new();
    bus.handler = umockdev_ioctl_base_new();
    g_signal_connect(bus.handler, "handle-ioctl", G_CALLBACK(on_ioctl), NULL);
    ck_assert(umockdev_testbed_add_from_string(bus.testbed, description, NULL));
    ck_assert(umockdev_testbed_attach_ioctl(bus.testbed, NODE, bus.handler, NULL));
    preload("libumockdev-preload.so.0");
}

void usb_forbid_access(void)
{
    ck_assert_int_eq(chmod(text_of("%s" NODE, getenv("UMOCKDEV_DIR")), 0), 0);
    /* Or root would open it all the same. */
    prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE);
}

size_t usb_most_reads_queued(void)
{
    return bus.most;
}
