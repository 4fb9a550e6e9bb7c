"""BlueZ with GATT devices, on a private bus: python-dbusmock's template plus the characteristics that it lacks.

Reads commands from standard input, and prints what clients do. Each line is words, with bytes in hex.
"""

import os
import sys

import dbus
import dbus.mainloop.glib
import dbus.service
from dbusmock import mockobject
from gi.repository import GLib

DEVICE = "org.bluez.Device1"
CHARACTERISTIC = "org.bluez.GattCharacteristic1"

dbus.mainloop.glib.DBusGMainLoop(set_as_default=True)
name = dbus.service.BusName("org.bluez", dbus.bus.BusConnection(sys.argv[1]))
root = mockobject.objects["/"] = mockobject.DBusMockObject(name, "/", "org.bluez.Mock", {}, os.devnull, True)
root.AddTemplate("bluez5", {})
adapter = mockobject.objects[root.AddAdapter("hci0", "test")]
adapter.props["org.bluez.Adapter1"]["DiscoveryFilter"] = dbus.Dictionary({}, signature="sv")
devices, characteristics, subscribed = {}, {}, set()


def say(*words):
    print(*words, flush=True)


def set_connected(address, connected):
    if not connected:
        subscribed.difference_update([key for key in subscribed if key[0] == address])
    devices[address].UpdateProperties(DEVICE, {"Connected": dbus.Boolean(connected), "ServicesResolved": dbus.Boolean(connected)})


def add_device(address, *words):
    def connect(_):
        set_connected(address, True)
        say(address, "connect")

    def disconnect(_):
        set_connected(address, False)
        say(address, "disconnect")

    device = devices[address] = mockobject.objects[root.AddDevice("hci0", address, " ".join(words))]
    device.AddMethods(DEVICE, [("Connect", "", "", connect), ("Disconnect", "", "", disconnect)])


def add_characteristic(address, uuid, value=""):
    path = f"{devices[address].path}/service0001/char{len(characteristics):04x}"
    root.AddObject(path, CHARACTERISTIC, {"UUID": dbus.String(uuid, variant_level=1)}, [
        ("ReadValue", "a{sv}", "ay", lambda _, options: bytes.fromhex(value)),
        ("WriteValue", "aya{sv}", "", lambda _, data, options: say(address, uuid, bytes(data).hex())),
        ("StartNotify", "", "", lambda _: subscribed.add((address, uuid))),
    ])
    characteristics[address, uuid] = path


def notify(address, uuid, value):
    if (address, uuid) in subscribed:
        signal = dbus.lowlevel.SignalMessage(characteristics[address, uuid], dbus.PROPERTIES_IFACE, "PropertiesChanged")
        signal.append(CHARACTERISTIC, {"Value": dbus.ByteArray(bytes.fromhex(value))}, [], signature="sa{sv}as")
        name.get_bus().send_message(signal)


COMMANDS = {
    "device": add_device,
    "characteristic": add_characteristic,
    "notify": notify,
    "drop": lambda address: set_connected(address, False),
    "power-off": lambda: adapter.UpdateProperties("org.bluez.Adapter1", {"Powered": dbus.Boolean(False)}),
    "echo": say,
}
loop, pending = GLib.MainLoop(), b""


def read_commands(*_):
    global pending
    chunk = os.read(0, 65536)
    *lines, pending = (pending + chunk).split(b"\n")
    for line in lines:
        command, *arguments = line.decode().split()
        COMMANDS[command](*arguments)
    if not chunk:
        loop.quit()
    return True


GLib.io_add_watch(0, GLib.PRIORITY_DEFAULT, GLib.IO_IN | GLib.IO_HUP, read_commands)
loop.run()
