"""Screens by their address, which is the name of their script: `data/season` is at /season."""

import streamlit as st

_scripts: dict[str, str] = {}


def address_of(script: str) -> str:
    """Links can lead to the script from now on."""
    address = script.rpartition("/")[2].replace("_", "-")
    _scripts[address] = f"pages/{script}.py"
    return address


def link(address: str, label: str) -> None:
    st.page_link(_scripts[address], label=label, icon=":material/arrow_forward:")


def go_to(address: str) -> None:
    st.switch_page(_scripts[address])
