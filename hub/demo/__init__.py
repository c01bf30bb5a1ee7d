"""The demo: a real hub with simulated pilots and a simulated hospital. Every record is invented."""

from hub.demo.run import run_demo

__all__ = ["run_demo"]
