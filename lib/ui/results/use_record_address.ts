import { useLayoutEffect } from "preact/hooks";
import { recordLink } from "../links.ts";

/** Gives the results their record's address, so that a reload or Back finds it. */
export function useRecordAddress(id: string | undefined): void {
  useLayoutEffect(() => {
    if (!id) return;
    const writingPage = location.href;
    history.replaceState(null, "", recordLink(id));
    return () => history.replaceState(null, "", writingPage);
  }, [id]);
}
