"""BlueZ with GATT devices, on a private bus: python-dbusmock's template plus the characteristics that it lacks.

As in BlueZ, a device is unknown until a discovery has run, and while one is starting only the last caller is answered.

Reads commands from standard input, and prints what clients do. Each line is words, with bytes in hex.
"""

import os
import sys

import dbus
import dbus.mainloop.glib
import dbus.service
from dbusmock import mockobject
from gi.repository import GLib

ADAPTER = "org.bluez.Adapter1"
DEVICE = "org.bluez.Device1"
CHARACTERISTIC = "org.bluez.GattCharacteristic1"

dbus.mainloop.glib.DBusGMainLoop(set_as_default=True)
name = dbus.service.BusName("org.bluez", dbus.bus.BusConnection(sys.argv[1]))
root = mockobject.objects["/"] = mockobject.DBusMockObject(name, "/", "org.bluez.Mock", {}, os.devnull, True)
root.AddTemplate("bluez5", {})
adapter = mockobject.objects[root.AddAdapter("hci0", "test")]
adapter.props[ADAPTER]["Discovering"] = dbus.Boolean(False)
adapter.props[ADAPTER]["DiscoveryFilter"] = dbus.Dictionary({}, signature="sv")
devices, characteristics, subscribed = {}, {}, set()
undiscovered, discoverers, waiting_call = [], set(), None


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


def is_discovering():
    return bool(adapter.props[ADAPTER]["Discovering"])


def once_discovered(add):
    def command(*words):
        if is_discovering():
            add(*words)
        else:
            undiscovered.append((add, words))

    return command


def answer(call):
    name.get_bus().send_message(dbus.lowlevel.MethodReturnMessage(call))


def finish_starting():
    global waiting_call
    if discoverers:
        adapter.UpdateProperties(ADAPTER, {"Discovering": dbus.Boolean(True)})
        say("discovery starts")
        for add, words in undiscovered:
            add(*words)
        undiscovered.clear()
    answer(waiting_call)
    waiting_call = None


def leave_discovery(client):
    discoverers.discard(client)
    if is_discovering() and not discoverers:
        adapter.UpdateProperties(ADAPTER, {"Discovering": dbus.Boolean(False)})
        say("discovery stops")


def take_discovery_calls(_, call):
    global waiting_call
    if call.get_member() == "StopDiscovery":
        leave_discovery(call.get_sender())
        answer(call)
    elif call.get_member() == "StartDiscovery":
        discoverers.add(call.get_sender())
        if is_discovering():
            answer(call)
        elif waiting_call is None:
            GLib.timeout_add(100, finish_starting)
            waiting_call = call
        else:
            say("discovery forgets a caller")
            waiting_call = call
    else:
        return dbus.lowlevel.HANDLER_RESULT_NOT_YET_HANDLED
    return dbus.lowlevel.HANDLER_RESULT_HANDLED


name.get_bus().add_message_filter(take_discovery_calls)
name.get_bus().add_signal_receiver(lambda client, _, owner: owner or leave_discovery(client), "NameOwnerChanged")
COMMANDS = {
    "device": once_discovered(add_device),
    "characteristic": once_discovered(add_characteristic),
    "notify": notify,
    "drop": lambda address: set_connected(address, False),
    "power-off": lambda: adapter.UpdateProperties(ADAPTER, {"Powered": dbus.Boolean(False)}),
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
