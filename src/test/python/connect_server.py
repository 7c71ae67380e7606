"""PySpark's own Spark Connect server, on loopback."""

from __future__ import annotations

import http.client
import json
import socket
import subprocess
import time
from pathlib import Path

import pyspark

import rpdg

SPARK_SUBMIT = Path(pyspark.__file__).parent / "bin" / "spark-submit"
_START_SECONDS = 180


class ConnectServer:
    def __init__(self, folder: Path, settings: dict[str, str], with_jar: bool = True):
        self._port, self._ui_port = _free_ports()
        self.url = f"sc://127.0.0.1:{self._port}"
        self._log = folder / "server.log"
        settings = {
            **settings,
            **({"spark.jars": rpdg.jar_path()} if with_jar else {}),
            "spark.connect.grpc.binding.address": "127.0.0.1",
            "spark.connect.grpc.binding.port": self._port,
            "spark.ui.port": self._ui_port,
        }
        command = [
            SPARK_SUBMIT,
            "--class",
            "org.apache.spark.sql.connect.service.SparkConnectServer",
        ]
        for name, value in settings.items():
            command += ["--conf", f"{name}={value}"]
        with self._log.open("w") as log:
            self._process = subprocess.Popen(
                [*command, "spark-internal"], cwd=folder, stdout=log, stderr=log
            )

    def __enter__(self) -> ConnectServer:
        deadline = time.monotonic() + _START_SECONDS
        while self._process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self._port)) == 0:
                    return self
            time.sleep(0.2)
        self.__exit__()
        raise RuntimeError(f"The server did not start:\n{self._log.read_text()}")

    def __exit__(self, *_):
        self._process.kill()
        self._process.wait()

    def cached_rdds(self) -> int:
        application = self._get("applications")[0]["id"]
        return len(self._get(f"applications/{application}/storage/rdd"))

    def _get(self, path: str):
        connection = http.client.HTTPConnection("127.0.0.1", self._ui_port)
        try:
            connection.request("GET", f"/api/v1/{path}")
            return json.load(connection.getresponse())
        finally:
            connection.close()


def _free_ports() -> tuple[int, int]:
    with socket.socket() as first, socket.socket() as second:
        first.bind(("127.0.0.1", 0))
        second.bind(("127.0.0.1", 0))
        return first.getsockname()[1], second.getsockname()[1]
